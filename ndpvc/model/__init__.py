"""Instances, designs and results as frozen records, and their JSON formats."""
