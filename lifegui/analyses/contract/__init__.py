"""What every analysis declares, is given and hands back."""
