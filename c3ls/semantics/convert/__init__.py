"""Which conversions are implicit, which need a cast, and which do not exist. None means that it cannot be told."""
