"""What a user may see in Excel that no check can find, each with its remedy."""

from weldlife.messages import message

SYMPTOMS = (
    (
        message("symptom-no-tab", "there is no weldlife tab, or cells show #NAME?"),
        message(
            "remedy-no-tab",
            "Restart Excel. See File > Options > Add-ins > Disabled Items. "
            'No "Import Functions" step\n'
            "and no trust in the VBA project are needed.",
        ),
    ),
    (
        message("symptom-vanished", "the add-in worked, and its tab or its DLL is now gone"),
        message(
            "remedy-vanished",
            "An antivirus may have put weldlife.xlam or xlwings' DLL in quarantine. "
            "Restore the file\n"
            "there, and ask your administrator to allow it.",
        ),
    ),
    (
        message("symptom-all-errors", "every WELD_ cell shows #VALUE!"),
        message(
            "remedy-all-errors",
            '=WELD_WHY("WELD_QV") gives the cause. '
            '"Cannot load xlwings…dll" means that xlwings was\n'
            "updated or weldlife was moved: run `weldlife addin install`. "
            '"Could not activate Python\n'
            'COM server": start Excel without "Run as administrator", '
            "and let your antivirus allow\n"
            "pythonw.exe.",
        ),
    ),
    (
        message("symptom-no-process", 'the cause is "Could not create Python process"'),
        message(
            "remedy-no-process",
            "If access is denied, the usual cause is Microsoft Defender's rule "
            '"Block all Office\n'
            'applications from creating child processes". Only your administrator can make an\n'
            "exception. `weldlife recalc` works without one. If the file is not found, "
            "weldlife was\n"
            "moved: run `weldlife addin install`.",
        ),
    ),
    (
        message(
            "symptom-foreign-path",
            "formulas show someone's path, as in 'C:\\…\\weldlife.xlam'!WELD_QV",
        ),
        message("remedy-foreign-path", "Run `weldlife addin relink BOOK.xlsx`."),
    ),
    (
        message("symptom-slow", "a large sheet is slow"),
        message(
            "remedy-slow", "Give one formula whole ranges, in place of one formula in each row."
        ),
    ),
    (
        message("symptom-one-value", "a table shows one value, or the formula starts with @"),
        message(
            "remedy-one-value",
            "Remove the @. Before Excel 2021, select the cells and press Ctrl+Shift+Enter.",
        ),
    ),
    (
        message(
            "symptom-harmless",
            "the workbook is on OneDrive, Windows is not English, "
            "or your user name is not in Latin letters",
        ),
        message(
            "remedy-harmless",
            "These do not matter: the add-in reads neither the workbook's path "
            "nor xlwings.conf. If\n"
            "Windows cannot pass weldlife's own path on, `install` says so.",
        ),
    ),
)
