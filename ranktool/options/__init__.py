"""Every option, declared once for the shell, Python, the manifest and the manual."""
