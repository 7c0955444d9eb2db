"""What an output folder remembers between runs: its jobs, their records, and the history."""
