"""What the published tables hold: their columns, their flags and the warnings about inputs."""
