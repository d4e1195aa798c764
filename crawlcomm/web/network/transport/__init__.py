"""What lies under a connection: proxies, certificates, sockets and the bytes on them."""
