"""From a detail on a drawing to its fatigue class."""
