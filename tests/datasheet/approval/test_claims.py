import pytest

from generator.datasheet.approval.claims import claims_review, may_claim_review, split_claim


@pytest.mark.parametrize(
    "sentence",
    [
        "Our engineer reviewed these figures & stands by them.",
        "This chart has been checked by an engineer and is not a design.",
        "Checked by J. Doe, P.E.",
        "Reviewed by J. Doe of Acme Ltd. in May 2019.",
        "Checked by us, but no liability.",
        "This table was reviewed by an engineer & is believed by Nickel Systems to be accurate.",
        "An engineer has reviewed this table, and ACME Bolt & Nut Co. believes it to be accurate.",
        "THIS TABLE WAS CHECKED AND FOUND TO BE CORRECT.",
    ],
)
def test_plain_claims(sentence):
    assert claims_review(sentence)
    assert may_claim_review(sentence)


@pytest.mark.parametrize(
    "sentence",
    [
        "This table was checked and found to be wrong.",
        "This table was reviewed and rejected.",
        "These values were checked for spelling only.",
        "This table was approved for another alloy.",
        "This table was reviewed by an engineer?",
        "An engineer has reviewed this table, and Nobody believes it to be accurate.",
        "CHECKED BY BOB AND FOUND WRONG",
        "Checked by J. Doe, who disagrees.",
        "Engineer-approved, but no substitute for design.",
        "This table has had an engineering review.",
        "These figures are not estimates and were reviewed by an engineer.",
        "Prepared with a calculator and reviewed by an engineer.",
    ],
)
def test_doubtful_claims_approve_nothing_and_stay_off_drafts(sentence):
    assert not claims_review(sentence)
    assert may_claim_review(sentence)


@pytest.mark.parametrize(
    "sentence",
    [
        "This table has not been reviewed.",
        "This table hasn't been reviewed by an engineer.",
        "This table will be reviewed by an engineer.",
        "Have your joint checked by an engineer.",
        "Each design must be reviewed by its owner.",
        "The company is ISO 9001 certified.",
        "Consult a professional engineer.",
    ],
)
def test_advice_and_denials_are_no_claims(sentence):
    assert not claims_review(sentence)
    assert not may_claim_review(sentence)


def test_a_caveat_outlives_the_claim_that_it_ends():
    parts = "This table was reviewed by an engineer,", "but we accept no liability; ask us."
    assert split_claim(" ".join(parts)) == parts


def test_initials_do_not_end_the_claim():
    claim = "Reviewed by J. Doe of Acme Ltd. in May."
    assert split_claim(f"{claim} Use with care.") == (claim, "Use with care.")
