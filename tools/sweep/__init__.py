"""The parts of tools/accuracy."""
