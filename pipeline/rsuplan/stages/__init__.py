"""The pipeline: one folder a stage, named as its command is. A stage imports no later one."""
