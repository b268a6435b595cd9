"""The single figures and facts of a result, which are saved as JSON. Nothing here imports pandas."""

from typing import Annotated, Any, TypeAlias

from pydantic import BaseModel, ConfigDict, PlainSerializer, PlainValidator, ValidationInfo

from yearclass.messages import Message, verbatim


class Document(BaseModel):
    """A field that is not given is left out of the file. A field's docstring is its entry in the manual."""

    model_config = ConfigDict(frozen=True, extra="ignore", defer_build=True)


def _as_message(value: Any, validation: ValidationInfo) -> Message:
    """A file has only the English. Its loader passes the messages of the step's record, by their English."""
    if isinstance(value, Message):
        return value
    if not isinstance(value, str) or validation.context is None:
        raise ValueError("should be a Message")
    return validation.context.get(value) or verbatim(value)


Worded: TypeAlias = Annotated[Message, PlainValidator(_as_message), PlainSerializer(lambda message: message)]
