"""What users write down: project files, manifests and settings."""
