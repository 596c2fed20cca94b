function failure = raised(action)
% The error that action() must raise.
  try
    action();
  catch failure
    return
  end
  error('no error was raised');
end
