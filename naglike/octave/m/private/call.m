function outputs = call(name, inputs)
% Run a routine that has no callbacks, and return all its outputs in a cell array.
  outputs = bridge('ask', encode(0, [name, ' ', pwd], inputs), inputs);
end
