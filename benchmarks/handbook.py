"""K1 under a unit of tension, at an angle along an elliptical crack with the half axes c (angle 0) and a, where a <= c.

The surface and corner cracks are in a plate 10 thick that reaches 100 from the crack's centre. Their equations are those of
Newman and Raju, NASA TM-85793 (1984), which are good to about 5%.
"""
from math import cos, pi, sin, sqrt

THICKNESS, WIDTH = 10, 100


def buried(a, c, angle):
    """Irwin's solution for an endless body."""
    integral = sum(sqrt(1 - (1 - (a / c) ** 2) * sin((i + 0.5) * pi / 200) ** 2) for i in range(100)) * pi / 200
    return sqrt(pi * a) / integral * ((a / c * cos(angle)) ** 2 + sin(angle) ** 2) ** 0.25


def surface(a, c, angle):
    shape, depth = a / c, a / THICKNESS
    series = 1.13 - 0.09 * shape + (-0.54 + 0.89 / (0.2 + shape)) * depth**2 + (0.5 - 1 / (0.65 + shape) + 14 * (1 - shape) ** 24) * depth**4
    near_surface = 1 + (0.1 + 0.35 * depth**2) * (1 - sin(angle)) ** 2
    return buried(a, c, angle) * series * near_surface / sqrt(cos(pi * c / (2 * WIDTH) * sqrt(depth)))


def corner(a, c, angle):
    shape, depth = a / c, a / THICKNESS
    series = 1.08 - 0.03 * shape + (-0.44 + 1.06 / (0.3 + shape)) * depth**2 + (-0.5 + 0.25 * shape + 14.8 * (1 - shape) ** 15) * depth**4
    near_surfaces = (1 + (0.08 + 0.4 * depth**2) * (1 - sin(angle)) ** 3) * (1 + (0.08 + 0.15 * depth**2) * (1 - cos(angle)) ** 3)
    share = c / WIDTH * sqrt(depth)
    return buried(a, c, angle) * series * near_surfaces * (1 - 0.2 * share + 9.4 * share**2 - 19.4 * share**3 + 27.1 * share**4)
