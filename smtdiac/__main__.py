from smtdiac.cli.main import main

main()
