"""An .xlsx file as its zip parts, so that a copy differs from it in values alone."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from xlfuncs.files import Refusal

MOST_UNPACKED = 256 * 2**20
MOST_PARTS = 10_000
_OLE = b"\xd0\xcf\x11\xe0"
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)
Element = etree._Element


class Corrupt(Refusal):
    def __init__(self, detail: str) -> None:
        super().__init__(f"the workbook is corrupt or not an .xlsx file ({detail}); save it again")


@dataclass(frozen=True)
class Name:
    """A defined name."""

    name: str
    sheet: str | None  # its scope
    hidden: bool
    element: Element


def read_file(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_UNPACKED:
            raise Refusal(f"{path} is over the limit of {MOST_UNPACKED >> 20} MB; split it")
        content = path.read_bytes()
    except FileNotFoundError:
        raise Refusal(f"{path} does not exist; check the name and the folder") from None
    except OSError as error:
        raise Refusal(f"{path} cannot be read ({error.strerror}); name an .xlsx file") from error
    if content.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise Refusal(f"{path} is encrypted; save a copy with no password")
        raise Refusal(f"{path} is an old .xls workbook, or is encrypted; save it as plain .xlsx")
    return content


def serialize(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


class Package:
    def __init__(self, content: bytes) -> None:
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                entries = archive.infolist()
                if len(entries) > MOST_PARTS or sum(e.file_size for e in entries) > MOST_UNPACKED:
                    raise Refusal(
                        f"the workbook unpacks to over the limit of {MOST_UNPACKED >> 20} MB or "
                        f"{MOST_PARTS} parts; split it"
                    )
                if any(entry.flag_bits & 1 for entry in entries):
                    raise Refusal("the workbook is encrypted; save a copy with no password")
                self.parts = {}
                for entry in entries:
                    with archive.open(entry) as part:  # the size stated may be a lie
                        self.parts[entry.filename] = part.read(entry.file_size + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as e:
            raise Corrupt("it cannot be unzipped") from e
        if "mimetype" in self.parts:
            raise Refusal("this is an OpenDocument file; save it as .xlsx")
        targets = self._relationships("").values()
        self.main = next((part for kind, part in targets if kind == "officeDocument"), "workbook")
        if self.main.endswith(".bin"):
            raise Refusal("this is a binary .xlsb workbook; save it as .xlsx")
        self.workbook = self.parse(self.main)
        related = self._relationships(self.main)
        order: list[str] = []
        self.sheets: dict[str, str] = {}  # worksheet name: part
        for sheet in self.workbook.iterfind("{*}sheets/{*}sheet"):
            order.append(sheet.get("name", ""))
            key = next((str(v) for k, v in sheet.items() if str(k).endswith("}id")), "")
            if key not in related:
                raise Corrupt(f"sheet {order[-1]} is missing")
            if related[key][0] == "worksheet":
                self.sheets[order[-1]] = related[key][1]
        if not self.sheets:
            raise Corrupt("it has no worksheets")
        scopes = {str(index): name for index, name in enumerate(order)}
        self.names = [
            Name(
                e.get("name", ""),
                scopes.get(e.get("localSheetId", "")),
                e.get("hidden") in ("1", "true"),
                e,
            )
            for e in self.workbook.iterfind("{*}definedNames/{*}definedName")
        ]

    def parse(self, part: str) -> Element:
        try:
            root = etree.fromstring(self.parts[part], _PARSER)
        except KeyError:
            raise Corrupt(f"{part} is missing") from None
        except etree.XMLSyntaxError as error:
            raise Corrupt(f"{part} is not valid XML") from error
        if root.getroottree().docinfo.internalDTD is not None:
            raise Corrupt(f"{part} declares XML entities")
        return root

    def tables(self) -> Iterator[tuple[str, Element]]:
        """Each table's sheet and definition."""
        for sheet, part in self.sheets.items():
            if b"tablePart" in self.parts.get(part, b""):
                for kind, target in self._relationships(part).values():
                    if kind == "table":
                        yield sheet, self.parse(target)

    def pack(self, changed: dict[str, bytes], compress: bool = True) -> bytes:
        return pack(self.parts | changed, compress)

    def _relationships(self, part: str) -> dict[str, tuple[str, str]]:
        """Each relationship's kind and target part, by its id."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in self.parse(posixpath.join(folder, "_rels", f"{name}.rels")).iterfind("*")
        }


def pack(parts: dict[str, bytes], compress: bool = True) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in parts.items():
            method = zipfile.ZIP_DEFLATED if compress else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()
