"""Ten made-up registers, as engineers keep them: with their own columns, titles and signatures."""

# ruff: noqa: E501

from datetime import date

D = date
PORT_CRANE = [
    ["Fatigue register"],
    ["Crane No.", 14, None, "Capacity, t", 32],
    ["Span, m", 28.5, None, "Year of manufacture", 1994],
    ["Report No.", 2231, None, "Rev.", 2],
    [],
    ["No.", "Node", "Joint", "Drawing", "FAT", "Count", "Stress range, MPa", "Cycles per year",
     "In service since", "Photo", "Repair cost, EUR", "Remarks"],
    [1, "Girder", "diaphragm", "14-220-03", 80, 6, 38, 42000, D(1994, 6, 7), 1041, 1800, "no cracks"],
    [2, "Girder", "splice", "14-220-05", 90, 2, 44, 42000, D(1994, 6, 7), 1042, 2500, None],
    [3, "Leg", "gusset", "14-310-01", 63, 4, 27, 42000, D(1994, 6, 7), 1057, 900, "ground floor"],
    [None, "Total", None, None, None, 12, None, None, None, None, 5200],
    [],
    [None, "Checked by", "chief engineer", None, D(2026, 3, 17)],
]  # fmt: skip
OVERHEAD_CRANE_RU = [
    ["Ведомость сварных узлов"],
    ["Кран мостовой, рег. №", 48213],
    ["Грузоподъёмность, т", 20],
    ["Пролёт, м", 22.5],
    ["Дата составления", D(2026, 4, 9)],
    [],
    ["№ п/п", "Узел", "Соединение", "Чертёж", "FAT", "Кол-во", "Размах напряжений, МПа",
     "Циклов в год", "В эксплуатации с", "Сталь", "Масса, кг", "Примечание"],
    [1, "Пояс", "стык", "КМ-12", 80, 2, 41, 30000, D(1989, 8, 14), "09Г2С", 412, "трещин нет"],
    [2, "Пояс", "ребро", "КМ-14", 71, 8, 33, 30000, D(1989, 8, 14), "09Г2С", 18.5, None],
    [3, "Букса", "накладка", "КМ-21", 56, 4, 24, 30000, D(1989, 8, 14), "Ст3сп", 36, "с площадки"],
    [],
    ["Составил", "инженер ОТК", None, None, "17.03.2026"],
    ["Проверил", "начальник ОТК"],
]  # fmt: skip
ROAD_BRIDGE = [
    ["Bridge ID", 70412],
    ["Number of lanes", 2],
    [],
    ["Ref", "Span no.", "Chainage", "Node", "Curve", "Stress range", "Cycles per year",
     "In service since", "Easting", "Northing", "Access", "Last painted"],
    [101, 1, 1240.5, "Stiffener 4", "EN 80", 21, 4e5, D(1981, 9, 3), 431220.4, 5611032, "MEWP", 2011],
    [104, 2, 1268.0, "Splice 2", "EN 90", 26, 4e5, D(1981, 9, 3), 431247.1, 5611038, "rope", 2016],
]  # fmt: skip
RAIL_BRIDGE_RU = [
    ["Мост на 214 км"],
    [],
    ["Поз.", "Панель", "Узел", "FAT", "Спектр", "В эксплуатации с", "Отметка, м", "Фото №", "Лист"],
    [4, 3, "Раскос Н2-В3", 56, "Поезда", D(1976, 10, 5), 7.45, 211, 12],
    [9, 5, "Подвеска В5", 63, "Поезда", D(1976, 10, 5), 9.10, 214, 13],
    [],
    [],
    ["Ступень", "Спектр", "Размах напряжений, МПа", "Циклов в год", "Нагрузка на ось, тс"],
    [1, "Поезда", 31, 7000, 25],
    [2, "Поезда", 22, 15000, 21],
    [3, "Поезда", 14, 60000, 16],
]  # fmt: skip
HULL = [
    ["IMO number", 9312456, None, "Built", 2011],
    [],
    ["Item", "Frame", "X, m", "Y, m", "Z, m", "Node", "Curve", "Thickness, mm", "Stress range",
     "Cycles per year", "In service since", "Coating DFT, µm", "Tank"],
    [1, 64, 51.2, 14.8, 6.3, "Side long. 22", "DNV F air", 14, 17, 1e6, D(2011, 5, 20), 320, 3],
    [2, 71, 56.8, 14.8, 7.1, "Side long. 23", "DNV F air", 14, 15, 1e6, D(2011, 5, 20), 305, 4],
]  # fmt: skip
TOWER_WITH_WORKING = [
    ["Lever arm", 3.4],
    [],
    ["Node", "FAT", "Force", "Moment", "Section modulus", "Stress range", "Cycles", "Utilisation"],
    ["Flange 1", 71, 410, "=C4*$B$1", 38000, "=D4*1000/E4", 1.5e6, "=F4/B4"],
    ["Door frame", 80, 380, "=C5*$B$1", 31000, "=D5*1000/E5", 1.5e6, "=F5/B5"],
]
BEAM_WITH_WORKING_RU = [
    ["Узел", "FAT", "σmax", "σmin", "Размах напряжений", "Смен", "Подъёмов за смену", "Циклов в год",
     "В эксплуатации с", "Запас", "Стоимость ремонта, руб."],
    ["Балка", 71, 58, 21, "=C2-D2", 480, 60, "=F2*G2", D(2007, 2, 13), "=B2/E2", 48000],
    ["Стойка", 63, 44, 16, "=C3-D3", 480, 60, "=F3*G3", D(2007, 2, 13), "=B3/E3", 31000],
]  # fmt: skip
CRANE_WITH_LOG = [
    ["Node", "Joint", "FAT", "Count", "Stress range", "Cycles per year", "In service since", "WPS"],
    ["Boom", "rib", 71, 4, 35, 50000, D(2008, 4, 22), 135],
    ["Jib", "lug", 63, 2, 29, 50000, D(2008, 4, 22), 111],
    [],
    [],
    ["Report no.", "Node", "Date", "Method", "Result", "Inspector", "Certificate",
     "Temperature, °C", "Duration, h", "Comments"],
    [5512, "Boom", D(2024, 5, 14), "MT", "clean", "QC", 77120, 14, 3.5, "no indications"],
    [5840, "Jib", D(2025, 5, 20), "VT", "clean", "QC", 77120, 19, 1, "paint in good order"],
]  # fmt: skip
MEASURED_CRACK_RU = [
    ["Акт №", 37],
    [],
    ["№", "Трещина", "Дата", "Глубина, мм", "Длина, мм", "Толщина, мм", "Допустимая глубина, мм",
     "Прибор", "Зав. №", "Расстояние от опоры, мм", "Примечание"],
    [1, "Т1", D(2025, 3, 11), 1.0, 9, 20, 10, "УД2", 4471, 3200, "трещина у границы шва"],
    [2, "Т1", D(2026, 9, 15), 1.1, 9.5, 20, 10, "УД2", 4471, 3200, "трещина накернена"],
]  # fmt: skip
LABORATORY = [
    ["Project", 4471],
    ["Test date", D(2026, 2, 12)],
    [],
    ["Specimen", "Batch", "Load, kN", "Frequency, Hz", "Stress range", "Cycles", "Failure location"],
    *(
        [number, 3, stress * 0.4, 12, stress, cycles, "crack at the toe"]
        for number, stress, cycles in zip(
            (7, 3, 12, 5, 21, 9),
            (200, 170, 140, 120, 100, 90),
            (1.1e5, 2.3e5, 3.6e5, 7.4e5, 1.3e6, 2.9e6),
            strict=True,
        )
    ),
]  # fmt: skip
REGISTERS = {name: rows for name, rows in dict(vars()).items() if isinstance(rows, list)}
