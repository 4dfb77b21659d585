using System;
using Microsoft.EntityFrameworkCore.Migrations;

#nullable disable

namespace Roostcount.Storage.Sqlite.Migrations
{
    /// <inheritdoc />
    public partial class NamedSites : Migration
    {
        /// <inheritdoc />
        protected override void Up(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.AddColumn<bool>(
                name: "IsLabelled",
                table: "Days",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<bool>(
                name: "IsMostlyHidden",
                table: "Days",
                type: "INTEGER",
                nullable: false,
                defaultValue: false);

            migrationBuilder.AddColumn<byte[]>(
                name: "RoostStarts",
                table: "Days",
                type: "BLOB",
                nullable: false,
                defaultValue: new byte[0]);

            migrationBuilder.AddColumn<byte[]>(
                name: "TrackStarts",
                table: "Days",
                type: "BLOB",
                nullable: false,
                defaultValue: new byte[0]);

            migrationBuilder.CreateTable(
                name: "Bulletins",
                columns: table => new
                {
                    Station = table.Column<string>(type: "TEXT", nullable: false),
                    Date = table.Column<DateOnly>(type: "TEXT", nullable: false),
                    HasData = table.Column<bool>(type: "INTEGER", nullable: false),
                    SentAt = table.Column<DateTime>(type: "TEXT", nullable: true)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_Bulletins", x => new { x.Station, x.Date, x.HasData });
                });

            migrationBuilder.CreateTable(
                name: "SiteChanges",
                columns: table => new
                {
                    Id = table.Column<int>(type: "INTEGER", nullable: false)
                        .Annotation("Sqlite:Autoincrement", true),
                    Edits = table.Column<string>(type: "TEXT", nullable: false),
                    Circle = table.Column<string>(type: "TEXT", nullable: true),
                    Summary = table.Column<string>(type: "TEXT", nullable: false),
                    Signature = table.Column<string>(type: "TEXT", nullable: false)
                },
                constraints: table =>
                {
                    table.PrimaryKey("PK_SiteChanges", x => x.Id);
                });
        }

        /// <inheritdoc />
        protected override void Down(MigrationBuilder migrationBuilder)
        {
            migrationBuilder.DropTable(
                name: "Bulletins");

            migrationBuilder.DropTable(
                name: "SiteChanges");

            migrationBuilder.DropColumn(
                name: "IsLabelled",
                table: "Days");

            migrationBuilder.DropColumn(
                name: "IsMostlyHidden",
                table: "Days");

            migrationBuilder.DropColumn(
                name: "RoostStarts",
                table: "Days");

            migrationBuilder.DropColumn(
                name: "TrackStarts",
                table: "Days");
        }
    }
}
