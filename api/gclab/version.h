// The version of the headers in this folder. It rises when names are added. A file that uses only
// the names in docs/extending.md keeps working in every later version.
#pragma once

#define GCLAB_API_VERSION 2
