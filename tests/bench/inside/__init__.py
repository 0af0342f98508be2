"""The parts that run inside a throw-away installation, with Django loaded."""
