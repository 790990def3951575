"""`rsuplan sweep`: many cases of one study, sharing the stages that they have in common."""
