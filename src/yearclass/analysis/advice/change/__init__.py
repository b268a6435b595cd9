"""Why the advice differs from the previous one."""
