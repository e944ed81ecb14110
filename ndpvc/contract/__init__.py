"""The data that strategies and the kernel hand each other. `ndpvc.plugin` is its public face."""
