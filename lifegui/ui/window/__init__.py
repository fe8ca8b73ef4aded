"""The main window, with its menus, tree, settings panel and start page."""
