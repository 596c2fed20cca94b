function varargout = nag_issue_warnings(varargin)
% NAG_ISSUE_WARNINGS  Choose whether every failure warns and returns.
%
%   setting = nag_issue_warnings(setwarn)
%
% By default some failures are errors instead. With no argument, this only reads the setting.
  varargout = call('nag_issue_warnings', varargin);
end
