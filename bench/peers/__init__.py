"""The jobs as the peers do them, each in its fastest ordinary form."""
