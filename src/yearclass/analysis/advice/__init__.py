"""The advice rules, the catch scenarios, and what would move the advice."""
