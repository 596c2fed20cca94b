function outputs = call(name, inputs)
% Run a routine that has no callbacks, and return all its outputs in a cell array.
  request = [{'call', pwd(), name}, inputs];
  [~, outputs] = ask(request, request);
end
