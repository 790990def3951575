"""The delays stage: how long a message takes along each segment."""
