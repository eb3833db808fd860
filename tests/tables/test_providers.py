"""Providers' layouts as they come, with made-up values; and the formats that are not read."""

import gzip
import io
import zipfile

import numpy as np
import pytest
from scipy.io import savemat

from icelib.errors import InputError, collect_warnings
from icelib.records import open_record
from icelib.tables import open_table


def labview(settings, segment, names, rows, mark="\t"):
    head = f"LabVIEW Measurement|\n{settings}\nDate|2020/01/05\n***End_of_Header***|\n"
    segment = f"|\nChannels|2||\nSamples|2|2|\n{segment}\n***End_of_Header***||\n{names}\n"
    return (head + "".join(f"{segment}{some}\n" for some in rows)).replace("|", mark)


TOA5 = (
    '"TOA5","Pier","CR6","1","OS","CPU:a.CR6","1","Hour"\n"TIMESTAMP","RECORD","Load_TMx","Load"\n'
    '"TS","RN","","kN"\n"","","TMx","Max"\n'
)
SMHI = (
    "Stationsnamn;Stationsnummer;Stationsnät;Mäthöjd (meter över marken)\nProv;1;Test;2.0\n\n"
    "Parameternamn;Beskrivning;Enhet\nLoad;medelvärde, 1 gång/dygn;meter per sekund\n\n"
    "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd;Latitud;Longitud\n"
    + "2010-01-01 00:00:00;2013-04-30 23:59:59;23.0;59.5;17.8\n"
    * 3
)
CATMAN = "HBM_CATMAN_DATAFILE_40\n\n03.02.2024\n10:15\nCHANNELS: 2\nSEPARATOR: 9\nMAXLINES: 3  \n\n"
# Each holds the loads 1.5, 2.5 and 3.5 in a column Load: with their unit, and the seconds between.
FILES = {
    "NDBC recent": (
        "",
        600,
        (
            "#YY  MM DD hh mm WDIR Load\n#yr  mo dy hr mn degT -\n2022 06 05 13 00  MM   MM\n"
            "2022 06 05 12 50  99  3.5\n2022 06 05 12 40  MM  2.5\n2022 06 05 12 30 270  1.5\n"
        ),
    ),
    "NDBC of the 1990s": (
        "",
        3600,
        ("YY MM DD hh WD Load\n99 12 31 22 999 1.5\n99 12 31 23 99 2.5\n00 01 01 00 270 3.5\n"),
    ),
    "TOA5 joined": (
        "kN",
        3600,
        (
            f'{TOA5}"2024-02-01 22:00:00",7998,"2024-02-01 21:10:00",1.5\n'
            f'"2024-02-01 23:00:00",7999,"2024-02-01 22:55:00",2.5\n{TOA5}'
            '"2024-02-01 24:00:00",8000,"2024-02-01 23:20:00",3.5\n'
            '"2024-02-02 01:00:00",8001,"2024-02-02 00:20:00","NAN"\n'
        ),
    ),
    "TOA5 retyped": (
        "kN",
        3600,
        (
            "TOA5, Pier\n\nTIMESTAMP, Load\nTS, kN\n2024-02-01 01:00, 1.5\n2024-02-01 02:00, 2.5\n"
            "2024-02-01 03:00, 3.5\n"
        ),
    ),
    "NDBC saved from a spreadsheet": (
        "m",
        600,
        (
            "Buoy 1\n#YY,MM,DD,hh,mm,WDIR,Load\n#yr,mo,dy,hr,mn,degT,m\n2022,6,5,12,30,MM,1.5\n"
            "2022,6,5,12,40,MM,2.5\n2022,6,5,12,50,MM,3.5\n"
        ),
    ),
    "LabVIEW in segments": (
        "kN",
        0.5,
        labview(
            "Separator|Tab\nDecimal_Separator|,\nX_Columns|One",
            "Y_Unit_Label|V|kN|\nDelta_X|0,5|0,5|",
            "X_Value|Other|Load|Comment",
            ["0,000|9,000|1,500|start\n0,500|9,000|2,500", "1,0|9,0|3,5"],
        ),
    ),
    "LabVIEW without times": (
        "kN",
        0.25,
        labview(
            "Separator|Comma\nX_Columns|No",
            "Y_Unit_Label|V|kN|\nDelta_X|0.250|0.250|",
            "X_Value|Other|Load|Comment",
            ["|9|1.5\n|9|2.5\n|9|3.5"],
            ",",
        ),
    ),
    "LabVIEW at two rates": (
        "kN",
        2,
        labview(
            "Separator|Tab\nX_Columns|Multi",
            "Y_Unit_Label|V||kN|\nDelta_X|1||2|",
            "X_Value|Other|X_Value|Load|Comment",
            ["0|9|0|1.5\n1|9|2|2.5\n2|9|4|3.5\n3|9||"],
        ),
    ),
    "catman with rounded times": (
        "kN",
        0.005,
        (
            f"{CATMAN}Load\tTime  1 - default sample rate\nkN\ts\ndt =5 ms\tdt =5 ms\nHW 1.5\t-\n"
            "0\t0\nBessel\tnone\n\n1,500\t0,00\t\n2,500\t0,01\t\n3,500\t0,01\t\n"
        ),
    ),
    "catman at two rates, overflowing": (
        "kN",
        2,
        (
            f"{CATMAN}Zeit 1 - Standardmessrate\tF\tZeit 2 - langsame Messrate\tLoad\n"
            "s\tkN\ts\tkN\n\n"
            "0\t9\t0\t1,5\n1\t9\t2\t2,5\n2\t9\t4\t3,5\n3\t9\t6\t1000000\n"
        ),
    ),
    "catman without its first lines": (
        "kN",
        1,
        (
            "Time\tLoad\ns\tkN\n03.02.24 10:15\t03.02.24 10:15\nAmplifier A\tAmplifier B\n\n"
            "0\t1,5\n1\t2,5\n2\t3,5\n"
        ),
    ),
    "LabVIEW from zero in each segment": (
        "N",
        0.5,
        labview(
            "Separator|Tab\nX_Columns|One",
            "Y_Unit_Label|V|Newtons|\nDelta_X|0.5|0.5|",
            "X_Value|Other|Load|Comment",
            ["0.000|9|1.5\n0.500|9|2.5", "0.000|9|3.5"],
        ),
    ),
    "NDBC of 2000": (
        "",
        3600,
        (
            "YYYY MM DD hh Load TIDE\n2000 07 31 22 1.5\n2000 07 31 23 2.5\n"
            "2000 08 01 00 3.5 99.00\n"
        ),
    ),
    "SMHI at sea": (
        "cm",
        3600,
        (
            "Parameternamn;Enhet\nLoad;cm\n\nDatum Tid (UTC);Load;Kvalitet;;Tidsutsnitt:\n"
            + "".join(f"2020-01-01 0{i}:00:00;{i}.5;G\n" for i in (1, 2, 3))
        ),
    ),
    "another logger's settings": (
        "kN",
        1,
        (
            "Zeit;Load\ns;kN\nRange: auto;Range: 10 V\nFilter: none;Filter: 5 Hz\n"
            "0;1,5\n1;2,5\n2;3,5\n"
        ),
    ),
    "SMHI daily": (
        "m/s",
        86_400,
        (
            f"{SMHI}\nFrån Datum Tid (UTC);Till Datum Tid (UTC);Representativt dygn;Load;Kvalitet;;"
            "Tidsutsnitt:\n"
            "2020-01-01 00:00:01;2020-01-02 00:00:00;2020-01-01;1.5;G;;Data, utom 3 mån\n"
            "2020-01-02 00:00:01;2020-01-03 00:00:00;2020-01-02;2.5;Y;;\n"
            "2020-01-03 00:00:01;2020-01-04 00:00:00;2020-01-03;3.5;G\n"
        ),
    ),
    "FMI": (
        "cm",
        600,
        (
            '"Havaintoasema","Vuosi","Kuukausi","Päivä","Aika [Paikallinen aika]","Load [cm]"\n'
            '"Kemi Ajos","2024","1","1","00:00","1.5"\n"Kemi Ajos","2024","1","1","00:10","2.5"\n'
            '"Kemi Ajos","2024","1","1","00:20","3.5"\n"Kemi Ajos","2024","1","1","00:30","-"\n'
        ),
    ),
    "Environment Canada in French": (
        "km/h",
        3600,
        (
            '"Longitude (x)","ID climatologique","Date/Heure (HNL)","Année","Mois","Jour",'
            '"Heure (HNL)","Load (km/h)","Load Indicateur"\n'
            + "".join(
                f'"-73,58","702","2015-01-01 0{i}:00","2015","01","01","0{i}:00","{i},5",""\n'
                for i in (1, 2, 3)
            )
        ),
    ),
}


@pytest.mark.parametrize(("unit", "step_s", "text"), FILES.values(), ids=FILES)
def test_a_providers_file_gives_its_values_times_unit_and_lines(tmp_path, unit, step_s, text):
    (tmp_path / "file").write_bytes(text.replace("\n", "\r\n").encode())
    with collect_warnings():
        record = open_record(tmp_path / "file", "load")
    assert (record.values.tolist(), record.unit) == ([1.5, 2.5, 3.5], unit)
    assert np.diff(record.clock.seconds) == pytest.approx([step_s] * 2)
    assert "2.5" in text.split("\n")[record.lines[1] - 1].replace(",", ".")


def test_each_buoy_channel_has_its_own_code(tmp_path):
    rows = "2015 01 01 00 50 99 99.00 999.0\n2015 01 01 01 50 999 60.0 9999.0\n"
    (tmp_path / "file").write_text(f"YYYY MM DD hh mm WDIR WSPD PRES\n{rows}")
    found = open_table(tmp_path / "file").frame.iloc[:, 5:].fillna(-1).to_numpy().tolist()
    assert found == [[99, -1, 999], [-1, 60, -1]]


@pytest.mark.parametrize("mark", ["7999", "-6999", '"INF"'])
def test_over_range_is_left_out_and_warned_of_however_near_the_loads(tmp_path, mark):
    rows = (f'"2024-02-01 0{i}:00:00",{i},"",{x}\n' for i, x in enumerate([6000, mark, -5000]))
    (tmp_path / "file").write_text(TOA5 + "".join(rows))
    table = open_table(tmp_path / "file")
    assert table.frame["Load"].dropna().tolist() == [6000, -5000]
    assert "may be the largest loads" in " ".join(table.reading.concerns())


def test_the_served_files_have_their_own_rows_and_no_others(reference_data):
    lvm = open_record(reference_data / "records" / "lv_multi_time_column.lvm", "Acceleration")
    assert (lvm.values.tolist(), lvm.unit) == ([0.532608, 0.502991, 0.467541], "g")
    assert lvm.clock.seconds.tolist() == [0, 1.953125e-5, 3.90625e-5]
    smhi = open_record(reference_data / "records" / "smhi_data.csv")
    assert (smhi.column, smhi.unit, smhi.values.tolist()) == (
        "Lufttemperatur",
        "celsius",
        [5.3] * 2,
    )


def written(write):
    write(stream := io.BytesIO())
    return stream.getvalue()


def zipped(member):
    def write(stream):
        with zipfile.ZipFile(stream, "w") as archive:
            archive.writestr(member, "x\n1\n")

    return written(write)


BINARY = {
    "gzip": gzip.compress(b"x\n1\n"),
    "zip archive": zipped("a.csv"),
    "OpenDocument": zipped("content.xml"),
    "NumPy": written(lambda s: np.save(s, [1.0])),
    "MATLAB": written(lambda s: savemat(s, {"x": 1.0})),
    "TDMS": b"TDSm\x0e\0\0\0",
    "GRIB": b"GRIB\0\0\0\x02",
    "Campbell": b'"TOB1","Pier"\r\n\0\1',
    "PDF": b"%PDF-1.7\n",
    "SQLite": b"SQLite format 3\0",
    "HDF5": b"\x89HDF\r\n\x1a\n\0",
    "NetCDF": b"CDF\x01\xff\xff",
}


@pytest.mark.parametrize("name", BINARY)
def test_a_refusal_names_the_format(tmp_path, name):
    (tmp_path / "file.csv").write_bytes(BINARY[name])
    with pytest.raises(InputError, match=f"it is an? [^:]*{name}"):
        open_table(tmp_path / "file.csv")
