using System.CommandLine;
using Roostcount.Import.Tables;

namespace Roostcount.Worker.Commands.Common;

/// <summary>The flags that settle what a table leaves in doubt.</summary>
internal sealed class TableFlags
{
    private readonly Option<string> _dateOrder = new("--date-order")
    {
        Description = "How to read dates such as 03/04/2020, or a spreadsheet's day numbers such as 43924.",
        HelpName = "dmy|mdy|excel",
    };
    private readonly Option<string> _decimal = new("--decimal")
    {
        Description = "The mark that sets off decimals. The other sets off thousands.",
        HelpName = "point|comma",
    };
    private readonly Option<string> _sheet = new("--sheet")
    {
        Description = "The sheet to read, in a workbook with several tables.",
        HelpName = "NAME",
    };

    public TableFlags(Command command)
    {
        command.Add(_dateOrder);
        command.Add(_decimal);
        command.Add(_sheet);
    }

    public TableOptions Of(Invocation call) =>
        new(call.Choice<DateOrder>(_dateOrder), call.Choice<DecimalMark>(_decimal), call.Get(_sheet));
}
