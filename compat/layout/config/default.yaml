region: eu
workers: 1
