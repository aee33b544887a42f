from edupop.api.edition import Edition as Edition
from edupop.api.edition import load as load
from edupop.errors import EdupopError as EdupopError

__version__: str
