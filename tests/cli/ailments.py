"""Sections of trials for the doctor that go wrong."""

import os
import sys
import time


def crashing():
    def crash():
        print("last words", file=sys.stderr)
        os._exit(7)

    yield "sound", lambda: "fine"
    yield "raising", lambda: 1 / 0
    yield "crashing", crash


def hanging():
    yield "sound", lambda: ""
    yield "hanging", lambda: time.sleep(600)


def slow():
    yield "slow", lambda: sys.stderr.writelines(["Still compiling."] * 50) or ""
