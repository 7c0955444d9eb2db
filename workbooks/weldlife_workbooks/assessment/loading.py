"""The first release's way to read the load of a Joints table alone."""

from collections.abc import Mapping
from dataclasses import replace

from weldlife.assessment import Joints, Remark, Spectrum
from weldlife.assessment.classes import classify
from weldlife.assessment.loading import Loading, loading_of
from weldlife.assessment.remarks import Subject
from weldlife.assessment.rows import Rows
from weldlife.numerics import BoolArray, FloatArray
from weldlife.released import keep_names
from weldlife_workbooks.assessment import read as reader
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.assessment.settings import Settings
from weldlife_workbooks.assessment.telling import Teller
from weldlife_workbooks.assessment.write import options_of
from weldlife_workbooks.tables.kinds import JOINTS

keep_names(__name__)


def read(
    groups: Groups, fat: FloatArray, by_class: BoolArray, spectra: Mapping[str, Spectrum | str]
) -> Loading:
    structure, settings = reader.read({JOINTS: groups.table}, spectra, {}).structure, Settings()
    assert structure.joints
    classes = classify(Rows(structure.joints, Subject.JOINTS, []))
    remarks: list[Remark] = []
    load = loading_of(
        Rows(structure.joints, Subject.JOINTS, remarks),
        groups,
        replace(classes, fat=fat, by_class=by_class),
        structure,
        settings.day,
        options_of(settings),
    )
    Teller({Subject.JOINTS: (groups.table, Joints)}).tell(remarks)
    return load
