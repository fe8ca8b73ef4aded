"""The methods themselves: arrays in, arrays out. No files and no Qt."""
