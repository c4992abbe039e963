"""The versions of what users keep: pickles, and the header of each JSON document.

Whatever a release has stored must open in every later one. Imports `points`.
"""

from robustspanner.storage.json_header import FORMAT_VERSION, json_header
from robustspanner.storage.pickles import State, from_stored, keep_old_modules, to_stored
