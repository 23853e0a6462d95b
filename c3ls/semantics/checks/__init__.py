"""What the compiler would refuse. Each check says nothing when a fact that it needs is unknown."""
