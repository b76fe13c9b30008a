"""The certificate checker: all that a proved inequality depends on. It never searches."""
