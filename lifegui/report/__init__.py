"""What a report says. The window draws its figures and its pages."""
