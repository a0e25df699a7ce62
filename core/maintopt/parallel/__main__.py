from maintopt.parallel.serving import serve

serve()
