name: install-first
