"""The command line.

In: arguments. Out: files, messages and an exit status. It may import every other folder.
"""
