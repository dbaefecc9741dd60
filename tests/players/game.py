# SPDX-License-Identifier: GPL-2.0-only
"""An ordinary pygame program: shows 0.pgm and 1.pgm in turn on whichever screen SDL picks."""
import itertools

import pygame

pygame.display.init()
screen = pygame.display.set_mode((0, 0), pygame.FULLSCREEN)
pygame.mouse.set_visible(False)
for name in itertools.cycle(["0.pgm", "1.pgm"]):
    screen.blit(pygame.transform.scale(pygame.image.load(name), screen.get_size()), (0, 0))
    pygame.display.flip()
    print("drew at", screen.get_size(), flush=True)
    pygame.time.wait(100)
