from edupop.foundations.errors import EdupopError as EdupopError
from edupop.interface.api.edition import Edition as Edition
from edupop.interface.api.edition import load as load

__version__: str
