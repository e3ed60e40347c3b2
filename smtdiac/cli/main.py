"""The `smtdiac` program: finds the verb, and turns errors into messages."""

import importlib
import os
import pkgutil
import sys
from pathlib import Path

import click

from smtdiac import __version__
from smtdiac.errors import SmtdiacError


class Verbs(click.Group):
    """Each public module beside this one is a verb, imported only when called so that start-up is quick."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        names = (module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)]))
        return sorted(name for name in names if name != "main" and not name.startswith("_"))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        # numpy would start a thread for each core, which delays every command and speeds up none.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        command: click.Command = importlib.import_module(f"smtdiac.cli.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # The reader has what it wanted. Python would complain again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return None
        except SmtdiacError as error:
            raise click.ClickException(str(error)) from error
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from error
        except MemoryError as error:
            raise click.ClickException("out of memory") from error


@click.group(cls=Verbs, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(__version__, prog_name="smtdiac")
def main() -> None:
    """Put the vowel marks back into Arabic text.

    \b
    Examples:
      smtdiac diacritize --text "ذهب الولد إلى المدرسة"
      smtdiac diacritize book.txt -o book.marked.txt
      smtdiac train corpus.txt --dev dev.txt -o my.model
    """
