"""The ε-constraint sweep for the whole front: one solve for each straight piece of the envelope."""

from .question import Question, Structure
from .search import Search, Solve


def sweep(search: Search) -> None:
    """Ask for a schedule under each piece until there is none anywhere; the envelope is then the true front.

    Solves run side by side but are collected in a fixed order, so timing never changes the result.
    """
    envelope = search.envelope
    search.improve()
    pending: dict[Question, Solve] = {}
    false_finds: dict[Question, tuple[Structure, ...]] = {}
    while questions := list(envelope.open_questions()):
        for outdated in pending.keys() - set(questions):
            pending.pop(outdated).budget.cancel("The piece has moved")
        for question in sorted(questions, key=_urgency):
            if question not in pending:
                pending[question] = search.submit(question._replace(excluded=false_finds.get(question, ())))
        search.report(f"{len(pending)} pieces to prove", search.solves / (search.solves + len(pending)))
        question = next(iter(pending))
        answer = search.collect(pending.pop(question))
        envelope.mark_proved(question._replace(below=answer.floor))
        if answer.structure is not None:
            # A find lowers the piece, unless it was under it only within HiGHS's tolerances. Then the same question
            # comes again, and must not get the same answer.
            false_finds[question] = (*false_finds.get(question, ()), answer.structure)
            search.improve()


def _urgency(question: Question) -> tuple[bool, bool]:
    """The extremes first: less span or taxi than is known, then the least delay."""
    return question.below is not None, question.weights.span > 0
