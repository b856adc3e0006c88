Console.Error.WriteLine("This program holds the entry points of the Python package. The command is soilheat.");
return 2;
