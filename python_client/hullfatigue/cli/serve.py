import click


@click.command()
@click.option("--listen", metavar="HOST:PORT", default="127.0.0.1:50051", show_default=True, help="Where to listen.")
@click.option("--threads", type=click.IntRange(1), help="Threads for one calculation.  [default: every core]")
def serve(listen: str, threads: int | None) -> None:
    """Run the gRPC server."""
    from hullfatigue import embedded

    embedded.serve(listen=listen, threads=threads)
