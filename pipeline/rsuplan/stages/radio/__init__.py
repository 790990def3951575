"""The radio stage: who hears whom."""
