"""Whether an answer enters the results, and if not, why."""

from maintopt.pooling.informed import informed, settings_of, typed_settings
from maintopt.study import Calibration, Component
from maintopt.study.judgments import Reply

_OTHER_MODEL = "Not used: this part's model asks other questions."


def lives_are_used(part: Component) -> bool:
    return not part.modes and informed(part, Calibration(), []).model.uses_lives


def why_unused(part: Component, reply: Reply) -> str:
    """A sentence, or "" for an answer that is used in full."""
    if part.modes:
        return "Not used: this part is judged by its failure modes."
    if reply.topic != "life":
        return _why_setting_is_unused(part, reply)
    if not lives_are_used(part):
        return "Not used: the life is typed in the Model tab." if part.model.is_life else _OTHER_MODEL
    weights = part.pool.weights
    if reply.expert in part.pool.left_out or (isinstance(weights, dict) and weights.get(reply.expert) == 0):
        return "Not used: left out in the Pooling tab."
    judgment = part.judgment_of(reply.expert)
    return "Not used: no part fails in it." if judgment and not judgment.implies_a_life else ""


def _why_setting_is_unused(part: Component, reply: Reply) -> str:
    (topic, settings), typed = settings_of(part.model), typed_settings(part.model)
    if reply.topic != topic:
        return _OTHER_MODEL
    if reply.expert in part.elicitation.left_out:
        return "Not used: left out in the Pooling tab."
    if typed and len(typed) < len(settings):
        return f"Partly used: {' and '.join(typed)} is typed in the Model tab."
    is_overruled = informed(part, Calibration(), []).model == part.model
    return "Not used: what is typed in the Model tab wins." if is_overruled else ""
