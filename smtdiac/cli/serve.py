"""smtdiac serve"""

import click

from smtdiac._extras import require


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="P",
    default=8000,
    show_default=True,
    help="0 is any free one.",
)
@click.option("--model", metavar="FILE", help="A model file.  [default: the bundled one]")
@click.option(
    "--max-bytes",
    type=click.IntRange(min=1),
    metavar="N",
    default=2_000_000,
    show_default=True,
    help="The largest request, and the largest file that the page opens.",
)
def command(host: str, port: int, model: str | None, max_bytes: int) -> None:
    """Serve the review page and the HTTP API.

    Open the address that it prints in a browser, to mark a text and correct its doubtful words.

    \b
    Examples:
      smtdiac serve
      smtdiac serve --port 8080 --model my.model
      curl http://127.0.0.1:8000/v1/diacritize -d '{"text": "ذهب الولد", "style": "pausal"}'
    """
    for package in ("starlette", "pydantic", "uvicorn"):
        require(package, "web")
    from smtdiac import Diacritizer
    from smtdiac.web.server import Server

    server = Server(Diacritizer.load(model), host, port, max_bytes)
    click.echo(f"The review page is at {server.url} (Ctrl+C stops the server)", err=True)
    if not server.is_local:
        click.echo(f"Warning: anyone who can reach {host} can use it, with no password or TLS.", err=True)
    server.run()
