"""python -m flpdesigner"""

from flpdesigner.cli import main

if __name__ == "__main__":
    main()
