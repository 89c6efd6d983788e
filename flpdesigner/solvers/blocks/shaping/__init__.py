"""The second stage: from relative positions to exact rectangles."""
