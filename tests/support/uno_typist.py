"""Runs in LibreOffice's Python: types each line of its input into Calc, and prints what shows.
A line that is a function's name prints the wizard's help for it, and one that is a file URL saves
the workbook there under a password."""

import json
import subprocess
import sys
import time


def connect(address):
    import uno
    from com.sun.star.connection import NoConnectException

    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:{address}StarOffice.ServiceManager")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def save_protected(book, url):
    from com.sun.star.beans import PropertyValue

    kind = "calc8" if url.endswith(".ods") else "MS Excel 97"
    options = {"FilterName": kind, "Password": "secret"}
    book.storeToURL(url, [PropertyValue(Name=name, Value=value) for name, value in options.items()])


def main(program, pipe):
    address = f"pipe,name={pipe};urp;"
    with subprocess.Popen([program, "--headless", "--norestore", f"--accept={address}"]):
        services = connect(address)
        desktop = services.createInstance("com.sun.star.frame.Desktop")
        book = desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())
        try:
            for row, line in enumerate(map(str.strip, sys.stdin)):
                if line.startswith("="):
                    cell = book.Sheets.getByIndex(0).getCellByPosition(0, row)
                    cell.FormulaLocal = line
                    answer = cell.String
                elif line.startswith("file:"):
                    answer = save_protected(book, line)
                else:
                    wizard = services.createInstance("com.sun.star.sheet.FunctionDescriptions")
                    found = {item.Name: item.Value for item in wizard.getByName(line)}
                    answer = [found["Description"], [a.Description for a in found["Arguments"]]]
                print(json.dumps(answer), flush=True)
        finally:
            book.close(True)
            desktop.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
