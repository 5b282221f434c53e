"""What PDF/A-2a and PDF/UA-1 ask of a file beside its tags: metadata and a colour profile."""

from html import escape
from pathlib import Path

from generator.renderers.pdf.internals import PdfFile, stream, string

CREATOR = "torquesheet"
_LONGEST_STRING = 30_000  # PDF/A's limit; the stamps of a large catalog stand in the XMP alone

# Made by Little CMS, through Pillow, with a fixed date. It says: no copyright, use freely.
_PROFILE = stream(Path(__file__).with_name("sRGB.icc").read_bytes(), "/N 3", compress=False)

_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"
 xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:creator><rdf:Seq><rdf:li>{author}</rdf:li></rdf:Seq></dc:creator>
<xmp:CreatorTool>{creator}</xmp:CreatorTool>
<pdf:Keywords>{keywords}</pdf:Keywords>
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>A</pdfaid:conformance>
<pdfuaid:part>1</pdfuaid:part>
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>Part of ISO 14289</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="w"?>"""


def catalog_entries(file: PdfFile, title: str, author: str, keywords: str) -> str:
    xmp = _XMP.format(
        title=escape(title), author=escape(author), creator=CREATOR, keywords=keywords
    )
    metadata = file.add(stream(xmp.encode(), "/Type/Metadata/Subtype/XML", compress=False))
    return (
        f"/Metadata {metadata}/Lang(en-US)/MarkInfo<</Marked true>>"
        "/ViewerPreferences<</DisplayDocTitle true>>"
        "/OutputIntents[<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)"
        f"/DestOutputProfile {file.add(_PROFILE)}>>]"
    )


def info(title: str, author: str, keywords: str) -> str:
    entries = {"Title": title, "Author": author, "Creator": CREATOR}
    if len(keywords) <= _LONGEST_STRING:
        entries["Keywords"] = keywords
    return f"<<{''.join(f'/{key}{string(text)}' for key, text in entries.items())}>>"
