"""The gradient test has passed. Is the point a minimiser?"""
