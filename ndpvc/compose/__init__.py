"""From installed plugins and a configuration to the strategy objects of one solve."""
