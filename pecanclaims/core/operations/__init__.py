"""Running an installation: serving, logs, error pages, backups, and keeping the demo apart."""
