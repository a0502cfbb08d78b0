"""The tables of gene names that NCBI and HGNC publish, in their newer and older forms."""

import pytest

_HEADINGS = (
    "tax_id GeneID Symbol LocusTag Synonyms dbXrefs chromosome map_location description "
    "type_of_gene Symbol_from_nomenclature_authority Full_name_from_nomenclature_authority "
    "Nomenclature_status Other_designations Modification_date"
)
_GENES = (
    "9606\t7157\tTP53\t-\tLFS1|P53\t-\t17\t17p13\ta protein\tcoding\tTP53\tp\tO\t-\t20150101\n"
    "9606\t4513\tCOX2\t-\tCOII\t-\tMT\t-\tan oxidase\tcoding\tMT-CO2\to\tO\t-\t20150101"
)


@pytest.mark.parametrize(
    "table",
    [
        "#" + _HEADINGS.replace(" ", "\t") + "\n" + _GENES,
        f"#Format: {_HEADINGS} (tab is used as a separator, pound sign - start of a comment)\n{_GENES}",
        _GENES,
        "HGNC ID\tApproved Symbol\tApproved Name\tStatus\tPrevious Symbols\tSynonyms\n"
        "HGNC:1\tTP53\ta protein\tApproved\t\tLFS1, P53\n"
        "HGNC:2\tCOX2\tan oxidase\tApproved\tMT-CO2\t\n"
        "HGNC:3\tP53\tgone\tSymbol Withdrawn\t\t",
    ],
)
def test_published_tables(read, table):
    lists = read("x,y / TP53,MT-CO2 / COX2,P53 / b,b", aliases=read.write("names.txt", table))
    assert lists == {"x": "TP53 COX2 b", "y": "COX2 TP53 b"}
