"""What is known of each file, as plain data that outlives the process: its findings, and its uses of symbols."""
