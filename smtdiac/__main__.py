"""Where the `smtdiac` process starts."""

import atexit
import gc


def run() -> None:
    # Searching the imported modules for garbage, on the way in and out, would add a sixth to a short run.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    from smtdiac.cli.main import main

    main()


if __name__ == "__main__":
    run()
