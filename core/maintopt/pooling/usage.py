"""Whether an answer enters the results, and if not, why."""

from maintopt.pooling.classical import performance_weights
from maintopt.pooling.informed import informed, pooled_settings, settings_of
from maintopt.pooling.remembered import remembered_count
from maintopt.study import Calibration, Component
from maintopt.study.experts.judgments import Reply
from maintopt.study.experts.replies import takes_counts

_OTHER_MODEL = "Not used: this part's model asks other questions."
_LEFT_OUT = "Not used: left out in the Pooling tab."
_NO_WEIGHT = "Not used: the calibration questions give this expert no weight."


def lives_are_used(part: Component) -> bool:
    return not part.modes and informed(part, Calibration(), []).model.uses_lives


def why_unused(part: Component, reply: Reply, calibration: Calibration) -> str:
    """A sentence, or "" for an answer that is used in full."""
    if part.modes:
        return "Not used: this part is judged by its failure modes."
    if reply.topic == "count":
        return _why_count_is_unused(part)
    if reply.topic != "life":
        return _why_setting_is_unused(part, reply, calibration)
    if not lives_are_used(part):
        return "Not used: the life is typed in the Model tab." if part.model.is_life else _OTHER_MODEL
    weights = part.pool.weights
    if reply.expert in part.pool.left_out or (isinstance(weights, dict) and weights.get(reply.expert) == 0):
        return _LEFT_OUT
    if weights == "performance" and reply.implies_a_life:
        included = [
            each.expert for each in part.judgments if each.implies_a_life and each.expert not in part.pool.left_out
        ]
        if (performance_weights(calibration, included, []) or {}).get(reply.expert) == 0:
            return _NO_WEIGHT
    return "" if reply.implies_a_life else "Not used: no part fails in it."


def _why_count_is_unused(part: Component) -> str:
    if not takes_counts(part):
        return _OTHER_MODEL
    return "" if remembered_count(part, []) else "Not used: the Data tab already holds this part's failures."


def _why_setting_is_unused(part: Component, reply: Reply, calibration: Calibration) -> str:
    if reply.topic != settings_of(part.model)[0]:
        return _OTHER_MODEL
    if reply.expert in part.elicitation.left_out:
        return _LEFT_OUT
    found = pooled_settings(part, calibration, [])
    if not any(each.expert == reply.expert for each in found.answers):
        return _NO_WEIGHT
    if not found.taken:
        return "Not used: what is typed in the Model tab wins."
    return f"Partly used: {' and '.join(found.overruled)} is typed in the Model tab." if found.overruled else ""
