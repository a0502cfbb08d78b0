"""What the commands share. Every other folder beside this one is a command."""
