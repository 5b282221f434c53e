"""What was approved: the records, what differs from them, and the doubts of a reviewer."""
