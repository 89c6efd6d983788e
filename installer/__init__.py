"""The recipe of the Windows installer. It runs on Linux: python -m installer.build"""
