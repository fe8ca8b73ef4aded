"""The contract that every analysis meets, the checks that all share, and one package for each."""
