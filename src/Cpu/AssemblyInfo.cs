// Frames and vectors are large, and always written before they are read.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
