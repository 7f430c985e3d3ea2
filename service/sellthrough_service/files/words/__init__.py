"""What exports call things, in the languages that are most often met."""
